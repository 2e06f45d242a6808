# Snakemake reads this profile by itself, with or without another.
keep-going: true
rerun-incomplete: true
