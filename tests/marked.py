"""A front end that marks each field of a message, and counts from 1."""

from polarspectrum._support.messages import Wording


class Marked(Wording):
    first_index = 1

    def argument(self, keyword):
        return f"<{keyword}>"

    def option(self, keyword, value):
        return f"<{keyword} {value}>"
