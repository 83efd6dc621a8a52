# A sweep in four shards. The number after the slash must equal completions.
apiVersion: batch/v1
kind: Job
metadata:
  name: csiloop-sweep
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimit: 4
  template:
    metadata:
      labels: {app.kubernetes.io/name: csiloop, app.kubernetes.io/component: sweep}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: sweep
          image: csiloop
          imagePullPolicy: IfNotPresent
          args:
            - sweep
            - quickstart
            - --set=ue.speed=30km/h
            - --vary=feedback.delay=1,4,8,16
            - --seeds=5
            - --out=/data/delay-sweep
            - --shard=$(JOB_COMPLETION_INDEX)/4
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
