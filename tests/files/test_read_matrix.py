"""Dense matrices, alists, and the arrays of NumPy and MATLAB."""

import io
import pickle
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import polarspectrum as ps

HAMMING = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])


def dense(matrix, between=" ", after="\n", form="{}"):
    return after.join(between.join(map(form.format, row)) for row in matrix.tolist())


def alist(matrix, padded=False):
    sides = [[list(np.flatnonzero(line) + 1) for line in side] for side in (matrix.T, matrix)]
    largest = [max(map(len, side)) for side in sides]
    lines = [matrix.shape[::-1], largest, *([len(ones) for ones in side] for side in sides)]
    for side, most in zip(sides, largest, strict=True):
        lines += [ones + [0] * (most - len(ones)) * padded for ones in side]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def npy(array, **options):
    stream = io.BytesIO()
    np.save(stream, array, **options)
    return stream.getvalue()


def mat(compressed=True, **variables):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, do_compression=compressed)
    return stream.getvalue()


@pytest.fixture
def file(tmp_path):
    def file(content):
        (tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "data"

    return file


LAYOUTS = {
    **{f"between {sign!r}": lambda m, sign=sign: dense(m, sign) for sign in ("", *" ,;\t")},
    "savetxt": lambda m: dense(m, form="{:.18e}"),
    "decimal commas": lambda m: dense(m, ";", form="{},00"),
    "MATLAB": lambda m: f"H = [{dense(m, after='; ')}];",
    "MATLAB in lines": lambda m: f"H = [\n{dense(m, ', ', ';' + chr(10))}\n];",
    "nested lists": lambda m: str(m.tolist()),
    "print": str,
    "repr": lambda m: repr(m.astype(np.uint8)),
    "truth values": lambda m: str(m.astype(bool)),
    "JSON": lambda m: f'{{"H": {m.tolist()}}}',
    "title": lambda m: f"Parity-check matrix\n# 3 7\n\n{dense(m)}\n\n",
    "sizes": lambda m: "{} {}\n".format(*m.shape) + dense(m),
    "column names": lambda m: ",".join(f"x{j}" for j in range(m.shape[1])) + "\n" + dense(m, ","),
    "pandas": lambda m: "\n".join(
        f"{row},{dense(np.array([cells]), ',')}"
        for row, cells in [("", range(m.shape[1])), *enumerate(m)]
    ),
    "alist": alist,
    "padded alist": lambda m: alist(m, padded=True).replace("\n", "\n\n"),
    "npy": npy,
    "npy by columns": lambda m: npy(np.asfortranarray(m.astype(">f4"))),
    "mat": lambda m: mat(H=m.astype(float), n=m.shape[1], note="text"),
    "plain logical mat": lambda m: mat(False, H=m.astype(bool)),
    "sparse mat": lambda m: mat(H=scipy.sparse.csc_matrix(m.astype(float))),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_give_the_matrix(file, layout):
    generator = np.random.default_rng(1)
    shapes = [(3, 3), (3, 4), (4, 10), (10, 10), (10, 11), (5, 74), (3, 100), (11, 12)]
    for matrix in (HAMMING, *(generator.integers(0, 2, shape) for shape in shapes * 2)):
        read = ps.read_matrix(file(LAYOUTS[layout](matrix)))
        assert read.dtype == np.uint8
        assert read.tolist() == matrix.tolist()


def test_small_matrices_are_not_taken_for_headers(file):
    for rows, columns in ((1, 1), (1, 2), (2, 2), (1, 5), (2, 3)):
        for number in range(1 << rows * columns):
            matrix = (number >> np.arange(rows * columns) & 1).reshape(rows, columns)
            for between in ("", " ", ","):
                assert ps.read_matrix(file(dense(matrix, between))).tolist() == matrix.tolist()


def test_bit_reversed_columns(file):
    assert ps.read_matrix(file("1 1 0 0"), bit_reversed=True).tolist() == [[1, 0, 1, 0]]
    with pytest.raises(ValueError, match="power of two, not 7"):
        ps.read_matrix(file(dense(HAMMING)), bit_reversed=True)


def test_named_rows(file):
    text = "".join(f"h{at},{line}\n" for at, line in enumerate(dense(HAMMING, ",").split()))
    with pytest.warns(UserWarning, match="column 1 holds no numbers"):
        assert ps.read_matrix(file(text)).tolist() == HAMMING.tolist()


def test_a_tall_matrix_may_be_transposed(file):
    with pytest.warns(UserWarning, match="transpose"):
        ps.read_matrix(file(dense(HAMMING.T)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 0 1\n1 1", "line 2: this row has 2 entries, the first has 3"),
        ("1 0 1\n1 2 1", "line 2: entries must be 0 or 1, not 2"),
        ("1 0 1 1\n1 10 1", "line 2: entries must be 0 or 1, not 10"),
        ("1 0 2\n1 1 1", "line 1: .* neither a row"),
        ("1 -1 1\n1 1 1", "not -1"),
        ("4 7\n" + dense(HAMMING[:2]), "nor the size of the 2 by 7 matrix"),
        ("1 0 1\nmore\n1 1 1", "line 2: 'more' is not a number"),
        ("H = [1 0; 1 1]'", "not a number"),
        ("", "no numbers"),
        ("0 1 1\n1 0 1\n2 1 0\n3", "line 4: this row has 0 entries"),
        (mat(H=scipy.sparse.csc_matrix(HAMMING / 2)), "neither bits nor indices"),
        (alist(HAMMING)[:-8], "cut short"),
        (alist(HAMMING) + "1", "goes on after"),
        (alist(HAMMING).replace("4 5 6 7", "3 5 6 7"), "row 3 disagrees"),
        (alist(HAMMING).replace("\n1\n", "\n9\n"), "column 1 .* from 1 to 3, not 9"),
        (npy(HAMMING * 2), "holds 2"),
        (npy(HAMMING / 2), "holds 0.5"),
        (npy(np.ones((2, 2, 2))), r"shape \(2, 2, 2\)"),
        (npy(np.array(["1", "0"])), "not whole numbers"),
        (npy(HAMMING)[:-1], "cut short"),
        (mat(H=HAMMING)[:-3], "cut short"),
        (mat(H=HAMMING * 1j), "not an array of real numbers"),
        (mat(code=np.array([HAMMING, "text"], object)), "save the array by itself"),
        (mat(G=HAMMING, H=HAMMING), r"several variables \('G', 'H'\).* variable=NAME"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "save -v7"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_refusals(file, content, message):
    with pytest.raises(ValueError, match=message):
        ps.read_matrix(file(content))


def test_variables_by_name(file):
    path = file(mat(info=np.array([4.0, 6, 7, 8]), mask=np.arange(8) > 4, H=HAMMING))
    assert ps.read_indices(path, 8, one_based=True, variable="info") == [3, 5, 6, 7]
    assert ps.read_indices(path, variable="mask") == [5, 6, 7]
    assert ps.read_matrix(path, variable="H").tolist() == HAMMING.tolist()
    with pytest.raises(ValueError, match="no variable 'G', only 'info', 'mask', 'H'"):
        ps.read_matrix(path, variable="G")
    with pytest.raises(ValueError, match="where one list is expected"):
        ps.read_indices(path, variable="H")
    assert ps.read_reliability(file(npy(np.array([[3], [2], [1], [0]])))) == [0, 1, 2, 3]


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


@pytest.mark.parametrize("read", [ps.read_matrix, ps.read_indices, ps.read_reliability, ps.load])
def test_nothing_is_unpickled(file, tmp_path, read):
    trap = Trap(tmp_path / "sprung")
    for content in (npy(np.array([trap]), allow_pickle=True), pickle.dumps(trap)):
        with pytest.raises(ValueError, match=r"pickle|a code file is"):
            read(file(content))
    assert not trap.path.exists()


def test_without_scipy(file, monkeypatch):
    path = file(mat(H=HAMMING))
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    with pytest.raises(ImportError, match=r"polarspectrum\[matlab\]"):
        ps.read_matrix(path)


def in_blocks(*captions):
    blocks = [HAMMING[:, :3], HAMMING[:, 3:6], HAMMING[:, 6:]]
    parts = (
        f"{caption}\n\n{dense(block)}\n\n" for caption, block in zip(captions, blocks, strict=True)
    )
    return "H =\n\n" + "".join(parts)


@pytest.mark.parametrize("form", ["  {}", " {}:", "# {}", "{}\r"])
def test_blocks_of_columns_are_joined(file, form):
    captions = map(form.format, ["Columns 1 through 3", "Columns 4 through 6", "Column 7"])
    assert np.array_equal(ps.read_matrix(file(in_blocks(*captions) + ">> ")), HAMMING)


def test_blocks_of_columns_that_do_not_fit(file):
    with pytest.raises(ValueError, match="starts at column 9, where 7 is next"):
        ps.read_matrix(file(in_blocks("Columns 1 through 3", "Columns 4 through 6", "Column 9")))
    whole = in_blocks("Columns 1 through 3", "Columns 4 through 6", "Column 7")
    with pytest.raises(ValueError, match="from column 7 has 2 rows, and the first has 3"):
        ps.read_matrix(file(whole.rstrip()[:-1]))
