"""The site: settings, URLs, command line, dashboard and demo plant."""
