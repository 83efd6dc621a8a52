# Runs what the shards left, and merges. Its arguments must be those of sweep.yaml, without --shard.
apiVersion: batch/v1
kind: Job
metadata:
  name: csiloop-merge
spec:
  backoffLimit: 1
  template:
    metadata:
      labels: {app.kubernetes.io/name: csiloop, app.kubernetes.io/component: merge}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: merge
          image: csiloop
          imagePullPolicy: IfNotPresent
          args:
            - sweep
            - quickstart
            - --set=ue.speed=30km/h
            - --vary=feedback.delay=1,4,8,16
            - --seeds=5
            - --out=/data/delay-sweep
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: results, mountPath: /data}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: results, persistentVolumeClaim: {claimName: csiloop-results}}
