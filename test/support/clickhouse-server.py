# Runs chdb's library as a ClickHouse server: clickhouse-server.py LIBRARY OPTION...
# Only this entry point of the library can listen, and chdb's Node binding does not offer it.
import ctypes
import os
import sys
import threading
import time

# The server lives as long as its first query, which sleeps for a day.
QUERY = """--query=SYSTEM START LISTEN HTTP;
  SELECT sleepEachRow(1) FROM numbers(86400) SETTINGS max_block_size = 1 FORMAT Null"""


def end_with_parent(parent):
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


threading.Thread(target=end_with_parent, args=[os.getppid()], daemon=True).start()
words = [word.encode() for word in ["clickhouse", *sys.argv[2:], QUERY]]
ctypes.CDLL(sys.argv[1]).query_stable_v2(len(words), (ctypes.c_char_p * len(words))(*words))
