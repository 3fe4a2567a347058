import pytest

from polarspectrum._files.input.source import Source
from polarspectrum._files.readers.points import read_points

CURVE = ([1, 2.5], [0.1, 0.002])


@pytest.fixture
def read(tmp_path):
    def read(text, x="ebn0_db", y="fer", encoding="utf-8"):
        (path := tmp_path / "theirs.csv").write_bytes(text.encode(encoding))
        return read_points(Source(path), x, y)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "ebn0_db,fer\n1,0.1\n2.5,2e-3\n",
        "1, 0.1,\n2.5, .002,",
        "# ebn0_db fer\n1.0e+00 1.0e-01\n2.5e+00 2.0e-03\n",
        "# from a figure\n1,0; 0,1\n2,5; 2,0E-03\n",
        'Figure 3, left\n\n"BLER",BER,"Eb/N0 (dB)",\r\n0.1,x,1,\r\n,,,\r\n"0,002",,2.5,\r\n',
        "EbN0\tFER\n1\t0.1\n% a remark\nEbN0\tFER\n2.5\t0.002\n",
        "  ebno   fer\n  1      0.1\n  2.5    0.002\n",
        "# Es/N0 | Eb/N0 | FER\n# (dB) | (dB) |\n -2 | 1.00 | 1.00e-01\n -0.5 | 2.50 | 2.00e-03\n",
    ],
)
def test_tables_as_people_write_them(read, text):
    assert read(text) == read(text, encoding="utf-16") == {"theirs": CURVE}


def test_labels_part_the_curves(read):
    text = 'label,ebn0_db,fer\n"a, b",1,0.1\n#2,3,1e-4\n"a, b",2.5,0.002\n'
    assert read(text) == {"a, b": CURVE, "#2": ([3], [1e-4])}
    assert read("payload,Es/N0\n16,-3\n", "dimension", "esn0_db") == {"theirs": ([16], [-3])}


@pytest.mark.parametrize("cell", ["", "0", "NaN"])
def test_a_point_with_no_rate_is_left_out_with_a_warning(read, cell):
    with pytest.warns(UserWarning, match=f"line 4 is left out: its fer is '{cell}'"):
        assert read(f"ebn0,fer\n1,0.1\n2.5,0.002\n4,{cell}\n") == {"theirs": CURVE}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "needs columns named ebn0_db and fer"),
        ("esn0_db,fer\n1,0.1\n", "but it names only esn0_db, fer"),
        ("# Es/N0, FER\n1,0.1\n", "but it names only esn0_db, fer"),
        ("# snr,ber\n1,0.1\n", "but it names only ber"),
        ("ebn0,fer\n#DIV/0!,0.1\n", "which is no number"),
        ("1,0.1,0.01\n", "or just two of numbers, which line 1 is not"),
        ("ebn0,fer\n", "it has no points"),
        ("ebn0,fer,bler\n1,0.1,0.2\n", "line 1 names fer in two columns"),
        ("ebn0,fer\n1,0,1\n", "line 2 has 3 cells, where the table has 2 columns"),
        ("ebn0,fer\n1\n", "line 2 has 1 cells"),
        ("ebn0,fer\n1,10%\n", "line 2 has fer = '10%', which is no number"),
        ("ebn0,fer\n1e999,0.1\n", "which is no number"),
        ("ebn0,fer\n1,-3\n", "which is negative"),
        ("0.1,2\n", "no error rate is above 1"),
        ('{"fer": [1]}', "must be a table of text"),
    ],
)
def test_what_is_unclear_is_refused(read, text, message):
    with pytest.raises(ValueError, match=f"theirs.csv: .*{message}"):
        read(text)


def test_a_count_with_a_sign_for_thousands_is_refused(read):
    with pytest.raises(ValueError, match="without a sign for thousands"):
        read("weight;count\n16;3.120\n", "weight", "count")
