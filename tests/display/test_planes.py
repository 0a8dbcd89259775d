import pytest
from matplotlib.figure import Figure

from course import METHODS, dtf, tf
from course.display import s_plane, style, z_plane


def test_each_method_can_be_told_apart_without_colour():
    for key, samples in ("color", False), ("linestyle", False), ("marker", True):
        assert len({style(method, samples=samples)[key] for method in METHODS}) == len(METHODS)


def test_poles_are_crosses_and_a_repeated_one_is_counted():
    ax = z_plane(dtf([1, 1, 0], [1, -1, 0.25]), Figure().subplots())
    drawn = {line.get_marker(): line.get_xdata() for line in ax.lines}
    assert (list(drawn["x"]), list(drawn["o"])) == ([0.5], [-1, 0])
    assert [text.get_text() for text in ax.texts] == ["2"]


def test_the_wrong_plane_is_refused():
    with pytest.raises(ValueError, match="no z-plane"):
        z_plane(tf([1], [1, 1]))
    with pytest.raises(ValueError, match="no s-plane"):
        s_plane(dtf([1], [1]))
