FROM python:3.11-slim

WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir -r requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

RUN useradd --create-home --uid 10001 lab
USER 10001
WORKDIR /home/lab
# Compile the smoothers into the user's cache now, so that no visitor waits for it.
RUN longrunlab transformed --replications 99

EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8501/_stcore/health', timeout=4)"]
# Inside the container it must listen on every interface; `docker run -p` decides who can reach it.
CMD ["longrunlab", "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
