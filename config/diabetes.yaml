# The best subset of each size in one file, with proof:
#   ./gramsift select config/diabetes.csv --config config/diabetes.yaml
target: y
k: 6
path: true
search: exact
