"""The site's settings, with an empty view in front of it, and each reply's count of queries."""

from django.db import connection
from django.http import HttpResponse

from castline.settings import *  # noqa: F403
from castline.settings import MIDDLEWARE

MIDDLEWARE = ["benchmarks.scale.site.measured", *MIDDLEWARE]


def measured(get_response):
    from plant.casts import memo

    def respond(request):
        if request.path == "/empty/":
            return HttpResponse()
        if "afresh" in request.GET:
            memo._slot.cache_clear()
        queries = []

        def count(execute, *arguments):
            queries.append(None)
            return execute(*arguments)

        with connection.execute_wrapper(count):
            response = get_response(request)
        response["X-Queries"] = len(queries)
        return response

    return respond
