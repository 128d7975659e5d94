apiVersion: apps/v1
kind: Deployment
metadata:
  name: baht
  labels:
    app.kubernetes.io/name: baht
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: baht
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: baht
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9090"
    spec:
      automountServiceAccountToken: false
      # Otherwise each Service whose name starts with "baht" would set BAHT_* variables.
      enableServiceLinks: false
      # Longer than the server's 25 seconds of draining.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: server
          image: baht:1.0.0
          env:
            - name: BAHT_TOKENS
              value: /run/baht/tokens
            - name: BAHT_METRICS
              value: 0.0.0.0:9090
            - name: BAHT_LOG_FORMAT
              value: json
          ports:
            - name: grpc
              containerPort: 50051
            - name: metrics
              containerPort: 9090
          readinessProbe:
            grpc:
              port: 50051
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc:
              port: 50051
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # The server takes its threads and its memory budget from the limits.
          resources:
            requests:
              cpu: "2"
              memory: 4Gi
            limits:
              cpu: "2"
              memory: 4Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop:
                - ALL
          volumeMounts:
            - name: tokens
              mountPath: /run/baht
              readOnly: true
      volumes:
        - name: tokens
          secret:
            secretName: baht-tokens
            # 0440
            defaultMode: 288
