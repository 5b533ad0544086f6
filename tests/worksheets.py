"""Execute worksheets. Run as a script, this stores fresh outputs in the files that it is given."""

import sys
import tempfile

import nbclient
import nbformat


def executed(path):
    """The worksheet, run by the SageMath kernel in an empty folder."""
    notebook = nbformat.read(path, as_version=4)
    metadata = dict(notebook.metadata)
    with tempfile.TemporaryDirectory() as folder:
        nbclient.execute(notebook, cwd=folder, timeout=600, record_timing=False)
    notebook.metadata = nbformat.from_dict(metadata)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _without_progress_bars(cell.outputs)
    return notebook


def _without_progress_bars(outputs):
    """Bars are drawn on stderr; a warning there is kept. Printed text is joined up."""
    kept = []
    for output in outputs:
        if output.get("name") == "stderr" and "Warning" not in output.text:
            continue
        if kept and output.get("name") == kept[-1].get("name") == "stdout":
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def comparable(cell):
    """All of a cell's text. A picture must be there, but its bytes vary with Matplotlib."""
    return [
        output.get("text")
        or {kind: "image" in kind or content for kind, content in output.data.items()}
        for output in cell.get("outputs", [])
    ]


def differences(path):
    stored, fresh = nbformat.read(path, as_version=4), executed(path)
    return [
        f"{old.source}\nstored: {comparable(old)}\nfresh:  {comparable(new)}"
        for old, new in zip(stored.cells, fresh.cells)
        if comparable(old) != comparable(new)
    ]


if __name__ == "__main__":
    for name in sys.argv[1:]:
        nbformat.write(executed(name), name)
