FROM python:3.11-slim

WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

RUN useradd --create-home --uid 10001 lab
USER 10001
ENV HOME=/home/lab
WORKDIR /home/lab
# Compile the smoothers into the user's cache now, so that no visitor waits for it.
# A host may run the image under another user id, and Numba reads only a cache that it could also write.
RUN longrunlab transformed --replications 99 && chmod -R a+rwX "$HOME"

EXPOSE 8501
# Under a base path the health endpoint moves too. http.client, unlike urllib, ignores any proxy in the environment.
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client, os, posixpath, sys; \
base = os.environ.get('STREAMLIT_SERVER_BASE_URL_PATH', '').strip('/'); \
server = http.client.HTTPConnection('127.0.0.1', 8501, timeout=4); \
server.request('GET', posixpath.join('/', base, '_stcore/health')); \
sys.exit(server.getresponse().read() != b'ok')"]
# Inside the container it must listen on every interface; `docker run -p` decides who can reach it.
CMD ["longrunlab", "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
