apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: baht
  labels:
    app.kubernetes.io/name: baht
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: baht
  # Two, so that a broken sweep has a replica to resume on.
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 600
