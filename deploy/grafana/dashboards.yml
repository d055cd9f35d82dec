apiVersion: 1
providers:
  - name: Wasserwatch
    type: file
    options:
      path: /etc/dashboards
