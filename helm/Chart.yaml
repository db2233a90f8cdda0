apiVersion: v2
name: gramsift
description: Streaming best-subset feature selection for Kafka
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.23.0-0"
keywords: [kafka, feature-selection, streaming]
