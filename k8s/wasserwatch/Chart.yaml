apiVersion: v2
name: wasserwatch
description: Drift and near-duplicate alerts for sensor streams, run by the Flink Kubernetes Operator
type: application
version: 0.2.0
appVersion: "0.2.0"
