"""All the guessing. It looks at a file and returns a `Plan`, and it never runs a reader.

`detect.make_plan` is the way in. The other modules each judge one thing:

    encodings    the encoding of the text
    marks        the formats that carry a mark of their own, such as a banner or a keyword
    foreign      the formats that we know and do not read
    prose        prose, source code and other text that is no list
    counted      the formats of bare numbers, whose lines must agree with their header
    matrices     dense matrices, and the names along their sides
    sheets       a table's separator, titles and header, with the help of `titles` and `headings`
    first_line   whether a list's first line holds counts
    columns      which columns hold the ends of the edges
    ids          whether a word among numbers is a label or a slip
    edges        edge lists, as text or in Parquet
    lists        lists of hyperedges, of neighbours and of memberships

Most guesses rest on the first 200 lines. A few are checked against the whole file, and then the document
remembers the parsed table, so that the reader does not parse it again.
"""
