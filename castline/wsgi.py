import gc
from importlib import import_module

from django.core.wsgi import get_wsgi_application

# It names the settings too, and makes tasks go to this site's broker.
import castline.celery  # noqa: F401

application = get_wsgi_application()
# Now, and not during the first request.
import_module("castline.urls")
# What is loaded by now stays for good, and a collection that walked it all would stall a request for 0.1 s.
gc.freeze()
# A page makes tens of thousands of short-lived objects, and by default each 700 start a collection.
gc.set_threshold(20_000)
