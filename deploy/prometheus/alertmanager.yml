# Alerts show on Alertmanager's page, and are sent nowhere. Give the receiver a channel of yours.
route:
  receiver: nobody
  group_by: [alertname, incident]
receivers:
  - name: nobody
