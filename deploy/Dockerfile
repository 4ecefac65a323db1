# From the project's root: docker build -f deploy/Dockerfile -t callout .
# This file has not been built or run.
FROM python:3.11-slim

COPY pyproject.toml requirements.lock README.md /src/
COPY bot /src/bot
COPY config /src/config
RUN pip install --no-cache-dir -c /src/requirements.lock /src \
    && rm -r /src \
    && useradd --uid 1000 callout \
    && install -d -o callout -m 700 /data

USER callout
# .env, the database, the records and the backups are all here. Mount a named volume on it.
WORKDIR /data
VOLUME /data
ENV CALLOUT_HOST=0.0.0.0 PORT=8080
EXPOSE 8080
HEALTHCHECK --start-period=30s CMD ["python", "-c", \
    "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT']), 5); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["callout"]
CMD ["serve"]
