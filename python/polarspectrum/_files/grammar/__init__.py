"""The one grammar of names and values, for MATLAB, Python, C, GAP, Sage, Magma, LaTeX and prose.

`spellings` writes each language's signs alike, and `tokens` cuts the text and pairs its brackets.
Then `statements` and `values` read this:

    file      = { statement }                    ended by a line outside brackets, or ; or ,
    statement = [ label ] value | equations | title | "{" file "}"
    label     = words ( "=" | ":" )  |  name     before the value, or alone on the line above
    value     = rows | text | nothing | unread
    rows      = { cell | list }                  lines, or ; between several cells, end a row
    list      = [ container ] "(" rows ")" | "[" rows "]" | "{" rows "}"
    cell      = number | bits | range            15  1.5e+01  True  0101  0x1F  1:2:9  0..3  0-3

Rows go on over the lines below them, up to the next label. Whatever stands where rows should, and
is not rows, is *unread*: a value with its place, which no reader takes for empty or skips.
"""
