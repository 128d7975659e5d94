# The shape of the Secret. It holds no token, and no server starts on it. Make the real one with
#   kubectl create secret generic baht-tokens --from-file=tokens=FILE
apiVersion: v1
kind: Secret
metadata:
  name: baht-tokens
  labels:
    app.kubernetes.io/name: baht
type: Opaque
stringData:
  tokens: |
    # A line for each caller: NAME TOKEN
