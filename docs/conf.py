from sage_sgcodes import __version__

project = "sage_sgcodes"
author = copyright = "The sage_sgcodes developers"
release = __version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "text"
mathjax3_config = {"tex": {"macros": {"GF": [r"\mathbb{F}_{#1}", 1]}}}

autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_theme_options = {"page_width": "1150px"}
