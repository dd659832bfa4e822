from hypothesis import given
from hypothesis import strategies as st

from revtool.gf2.spans import Span, inverse, total, transposed

VECTORS = st.lists(st.integers(0, 63), max_size=8)


@given(VECTORS, VECTORS)
def test_a_span_holds_just_the_sums_of_what_it_has_not_forgotten(vectors, forgotten):
    span = Span(vectors + forgotten)
    span.forget(len(vectors))
    sums = {total(vectors, chosen) for chosen in range(1 << len(vectors))}
    assert {x for x in range(64) if x in span} == sums
    assert all(total(vectors, span.reduced(x)[1]) == x for x in sums)
    assert len(sums) << len(span.relations) == 1 << len(vectors)
    assert not any(total(vectors, relation) for relation in span.relations)


def test_matrices():
    assert inverse([0b001, 0b011, 0b111]) == [0b001, 0b011, 0b110]
    assert transposed([0b011, 0b100], 3) == [0b01, 0b01, 0b10]
