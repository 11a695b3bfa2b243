"""Long and periodic work: on Celery where there is a broker, else in the web process."""
