from html.parser import HTMLParser


class _Sent(HTMLParser):
    def __init__(self):
        super().__init__()
        self.sent, self.open, self.inside = {}, None, False

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.inside |= given.get("id") == "entry"
        name = given.get("name") or ""
        if not self.inside or "ROW" in name:
            return
        if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.sent[name] = given.get("value", "on" if "checked" in given else "")
        elif tag in ("select", "textarea"):
            self.open = (tag, name)
        elif tag == "option" and "selected" in given:
            self.sent[self.open[1]] = given["value"]

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.sent[self.open[1]] = text

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def as_sent(page):
    """The editor as a browser would send it back untouched, read from the page's own HTML."""
    parser = _Sent()
    parser.feed(page.text)
    return parser.sent | {"note": "A change"}
