FROM python:3.11-slim
ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 CASTLINE_HOME=/data
COPY requirements.lock /src/
RUN pip install --requirement /src/requirements.lock
COPY . /src
RUN pip install --no-deps /src && rm -r /src \
    && useradd --system --uid 10001 --create-home castline && install -d -o castline -m 700 /data
USER castline
WORKDIR /home/castline
VOLUME /data
EXPOSE 8000
CMD ["castline", "serve", "--host", "0.0.0.0"]
