import pytest

from ui.layout.escape import plain


@pytest.mark.parametrize("label", ["I(2) regressors", "Trend: lags K", "Newey-West, 5% (p < 0.1)", "R & D, my_gdp.csv"])
def test_an_ordinary_label_reaches_a_screen_reader_without_backslashes(label):
    assert plain(label) == label


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("_a_ *b* `c` $d$ ~e~", r"\_a\_ \*b\* \`c\` \$d\$ \~e\~"),
        ("![a](b) <i> &amp;", r"!\[a\](b) \<i> \&amp;"),
        ("1. a", r"1\. a"),
        ("- a", r"\- a"),
        ("> a", r"\> a"),
        (":red[a]", "\\:\u2060red\\[a\\]"),
    ],
)
def test_markup_stays_text(text, escaped):
    assert plain(text) == escaped
