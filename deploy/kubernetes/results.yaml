# The volume that all jobs write to. Shards on several nodes share it, so its storage class must allow that.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: csiloop-results
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 10Gi}
