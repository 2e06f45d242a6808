"""Uploads a genome and puts the answers in data frames.

Usage: python examples/with_pandas.py [URL] [GENOME]    Set ODDMER_API_KEY if the server has a key.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pandas as pd

URL = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"
GENOME = Path(sys.argv[2] if len(sys.argv) > 2 else "data/lambda.fa")
KEY = os.environ.get("ODDMER_API_KEY")
HEADERS = {"Authorization": f"Bearer {KEY}"} if KEY else {}


def ask(method: str, path: str, body: bytes) -> Any:
    try:
        with urlopen(
            Request(URL + path, body, {**HEADERS, "Content-Type": "application/json"}, method=method)
        ) as reply:
            return json.load(reply)
    except HTTPError as error:
        sys.exit(json.load(error)["detail"])


ask("PUT", "/index/example?wait=true&replace=true", GENOME.read_bytes())

# Many words in one request.
sites = {"EcoRI": "GAATTC", "BamHI": "GGATCC", "HindIII": "AAGCTT"}
reply = ask("POST", "/index/example/substring?model=m2", json.dumps({"words": list(sites.values())}).encode())
reports = pd.DataFrame(reply["results"], index=list(sites))
print(reports[["word", "count", "expected", "z", "p_value"]])

# A scan, read straight from the server. A p-value can be too small for a float, so use its logarithm.
scan = pd.read_csv(
    f"{URL}/index/example/anomalies?min_length=4&max_length=6&format=tsv", sep="\t", storage_options=HEADERS
)
print(scan[["word", "direction", "count", "expected", "log10_p_value"]].head())
