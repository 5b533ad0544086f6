"""The search as a Sage user meets it."""

from itertools import combinations

import pytest

from sage_sgcodes import SpaceGroup, SpaceGroupCode, search_codes


def test_a_topological_search_matches_a_loop_over_every_pair():
    algebra = SpaceGroup("Cs").algebra()
    words = [f"t_x^{a} t_y^{b} s_x^{c}" for a in (-1, 0, 1) for b in (-1, 0, 1) for c in (0, 1)]
    sums = [algebra(f"{a} + {b}") for a, b in combinations(words, 2)]
    pairs = [(f, h) for f, h in combinations(sums, 2) if "s_x" in f"{f}{h}" and f * h == h * f]
    codes = [SpaceGroupCode(f, h) for f, h in pairs[::17]]
    finite = [code.on_torus(4, 3) for code in codes if code.is_topological()]
    points = {K.parameters()[1:] for K in finite if K.dimension()}

    options = {"topological": True, "max_exponent": 1, "connected": False, "min_distance": 1}
    results = search_codes(SpaceGroup("Cs"), (4, 3), (2, 2), workers=1, **options)
    assert results.is_exhaustive and points
    assert all(any(c.k >= k and c.d >= d for c in results) for k, d in points)
    for found in results:
        code = SpaceGroupCode(found.f, found.h)
        assert code.is_topological() and code.anyon_count() == found.anyon_count
        assert code.on_torus(found.torus).parameters() == (found.n, found.k, found.d)


def test_results_rebuild_their_codes():
    results = search_codes("C3", None, 6, length=42, construction="two-block", workers=1)
    assert len(results) > 1
    for found in results:
        assert found.code().parameters() == (found.n, found.k, found.d)
        assert found.code() == SpaceGroupCode(found.f, found.h).two_block_code(found.torus)
    assert results._repr_html_().count("<tr>") == len(results) + 1


def test_an_unknown_option_is_named():
    with pytest.raises(TypeError, match="no option min_k"):
        search_codes("Cs", (3, 3), 4, min_k=2)
