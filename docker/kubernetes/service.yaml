# Headless, so that its name resolves to every ready replica and clients balance each call.
# Behind a cluster IP, all of a client's calls would share one connection to one replica.
apiVersion: v1
kind: Service
metadata:
  name: baht
  labels:
    app.kubernetes.io/name: baht
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: baht
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
