executor: slurm
jobs: 500
keep-going: true
rerun-incomplete: true
# A job that was killed, or that ran out of memory or time, gets one more attempt with twice as much.
retries: 1
# A shared file system may show a finished file late.
latency-wait: 60
# Keeps the shell from expanding a $ in a genome's path.
slurm-pass-command-as-script: true
# To choose an account and a partition:
# default-resources:
#   slurm_account: my-lab
#   slurm_partition: short
