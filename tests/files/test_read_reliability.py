"""Reliability orders, in either direction."""

import pytest

import polarspectrum as ps

ORDER = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15]  # TS 38.212, below 16
REVERSED_BITS = [int(f"{index:04b}"[::-1], 2) for index in ORDER]


def joined(numbers, separator=" "):
    return separator.join(map(str, numbers))


@pytest.fixture
def read(tmp_path):
    def read(text, *arguments, **options):
        (tmp_path / "order").write_text(text)
        return ps.read_reliability(tmp_path / "order", *arguments, **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        str(ORDER),
        str(ORDER[::-1]),
        joined(ORDER, "\n"),
        f"16\nawgn\n0.75\n{joined(ORDER[::-1])} \n",
        f"16\r\nunkn\r\n*\r\n{joined(ORDER[::-1])}",
        f"# made by hand\n16 bec 0.5 {joined(ORDER[::-1])}",
        "".join(f"{rank};{index}\n" for rank, index in enumerate(ORDER)),
        "rank,index\n" + "".join(f"{rank},{index}\n" for rank, index in enumerate(ORDER, 1)),
        "".join(f"{index}\t{rank}\n" for rank, index in enumerate(ORDER)),
        "".join(f"{rank};{ORDER[rank]}\n" for rank in range(15, -1, -1)),
        ",0\n" + "".join(f"{rank},{index}\n" for rank, index in enumerate(ORDER)),
        "16\n" + joined(ORDER, "\n"),
        "0\n" + joined(ORDER, "\n"),
        "16 8\n" + joined(ORDER),
    ],
)
def test_layouts(read, text):
    assert read(text) == ORDER


def test_conventions(read):
    assert read(str(ORDER), 8) == [0, 1, 2, 4, 3, 5, 6, 7]
    assert read(str(REVERSED_BITS[::-1]), bit_reversed=True) == ORDER
    assert read(str([index + 1 for index in ORDER]), one_based=True) == ORDER
    with pytest.warns(UserWarning, match="read with one_based=True"):
        assert read(joined([index + 1 for index in ORDER[::-1]], "\n")) == ORDER


def test_doubtful_orders_get_the_hint(read):
    with pytest.warns(UserWarning, match="pass bit_reversed=True"):
        assert read(str(REVERSED_BITS)) == REVERSED_BITS
    with pytest.warns(UserWarning, match="the other way round"):
        assert read(str(ORDER), most_reliable_first=True) == ORDER[::-1]
    with pytest.warns(UserWarning, match="the rank of each index"):
        read(str([ORDER.index(index) for index in range(16)]))
    with pytest.warns(UserWarning, match="the column of ranks"):
        read(joined(range(16), ";\n"))
    shuffled = [5, 2, 7, 0, 3, 6, 1, 4]
    with pytest.warns(UserWarning, match="direction is unclear.* most_reliable_first=True"):
        assert read(str(shuffled)) == shuffled
    assert read(str(shuffled), most_reliable_first=True) == shuffled[::-1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(ORDER[:-1]), "holds 15 indices"),
        (str([*ORDER[:-1], 3]), "index 3 appears twice"),
        (str([*ORDER[:-1], 99]), "index 99 is outside"),
        ("0.9 0.5 0.4 0.01", "not the reliabilities"),
        (f"32\nawgn\n0.7\n{joined(ORDER)}", "N = 32, but 16 indices"),
        ("999999999999\nawgn\n0.7\n1 0", "N = 999999999999"),
        ("", "holds no numbers"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_an_order_too_short_for_the_mother_length(read):
    with pytest.raises(ValueError, match="orders 16 indices, but the mother length is 32"):
        read(str(ORDER), 32)
