"""Serves the levels `core` and `functions` of VO over the line protocol: `python3 serve.py`."""

from vo.protocol import serve

if __name__ == "__main__":
    serve()
