"""Prints the seconds that NLTK takes for the best parse of a sentence, and its log probability."""

import json
import math
import sys
import time

import nltk

with open(sys.argv[1], encoding="utf-8") as file:
    parser = nltk.ViterbiParser(nltk.PCFG.fromstring(file.read()), max_time=None)
start = time.process_time()
tree = next(parser.parse(sys.argv[2].split()))
print(json.dumps([time.process_time() - start, math.log(tree.prob())]))
