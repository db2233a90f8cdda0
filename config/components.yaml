# Two sparse principal components of a stream that forgets old rows slowly:
#   ./gramsift demo --config config/components.yaml
task: pca
k: 4
components: 2
half-life: 500
slide: 50
