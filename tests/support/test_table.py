from polarspectrum._support.table import Table


def test_text_stays_text_in_every_format():
    table = Table(["name", "count"], [["=<b>&_", "12"]], ["<i>"], ["50% done"])
    assert table.html() == (
        "<p>&lt;i&gt;<br>50% done</p><table><thead><tr><th>name</th><th>count</th></tr></thead>"
        "<tbody><tr><td>=&lt;b&gt;&amp;_</td><td>12</td></tr></tbody></table>"
    )
    assert table.written_as("csv") == "name,count,note\n'=<b>&_,12,50% done\n"
    assert r"=\textless{}b\textgreater{}\&\_ & 12 \\" in table.written_as("latex")
    assert table.written_as("table") == "<i>\n50% done\nname    count\n=<b>&_     12\n"
