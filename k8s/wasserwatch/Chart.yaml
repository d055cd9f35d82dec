apiVersion: v2
name: wasserwatch
description: Drift and near-duplicate alerts for sensor streams, run by the Flink Kubernetes Operator
type: application
version: 0.3.0
appVersion: "0.3.0"
