"""Following links from the home page, as a person would."""

import re
from collections import Counter
from html import unescape
from urllib.parse import urljoin, urlsplit

from django.urls import resolve


def tour(client, each=6, also=()):
    """Each route that links lead to, with the first of its addresses that opened. Every link must open.

    It starts at the home page, and `also` at those of these addresses that the client may open.
    """
    queue = [(start, "") for start in ("/", *also) if client.get(start).status_code == 200]
    found, tried, seen = {}, Counter(), {start for start, _ in queue}
    for address, source in queue:
        route = "/" + resolve(urlsplit(address).path).route
        tried[route] += 1
        if tried[route] > each:
            continue
        answer = client.get(address, follow=True)
        assert answer.status_code == 200, f"{source} links to {address}, which answers {answer.status_code}"
        is_page = answer["Content-Type"].startswith("text/html")
        found.setdefault(route, address if is_page else None)
        for link in re.findall(r'<a [^>]*?href="([^"#]+)', answer.text) if is_page else ():
            if (link := urljoin(address, unescape(link))) not in seen:
                seen.add(link)
                queue.append((link, address))
    return found
