"""`snakemake --lint`, less its wish for a conda environment in each rule: all share this one."""

import re
import subprocess
import sys

done = subprocess.run([sys.executable, "-m", "snakemake", "--lint"], capture_output=True, text=True)
findings = re.findall(r"^ +\* (.*)", done.stderr, re.MULTILINE)
if done.returncode and not findings:
    sys.exit(done.stderr)
sys.exit("\n".join(each for each in findings if "conda environment" not in each) or None)
