# One run of a BS and two UE hosts. They are jobs, since a run ends. None has a CPU limit: throttling costs deadlines.
apiVersion: v1
kind: Service
metadata:
  name: csiloop-bs
spec:
  selector: {app.kubernetes.io/name: csiloop, app.kubernetes.io/component: bs}
  ports:
    - {name: sessions, port: 47200, protocol: TCP}
    - {name: datagrams, port: 47200, protocol: UDP}
    - {name: http, port: 9100}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: csiloop-bs
spec:
  # A restarted BS would begin a new run.
  backoffLimit: 0
  template:
    metadata:
      labels: {app.kubernetes.io/name: csiloop, app.kubernetes.io/component: bs}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: bs
          image: csiloop
          imagePullPolicy: IfNotPresent
          args: [bs, /etc/csiloop/scenario.yaml, "--listen=0.0.0.0:47200", "--http=0.0.0.0:9100"]
          env:
            - name: CSILOOP_TOKEN
              valueFrom: {secretKeyRef: {name: csiloop, key: token}}
          ports:
            - {name: metrics, containerPort: 9100}
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: results, mountPath: /data}
            - {name: scenario, mountPath: /etc/csiloop}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: results, persistentVolumeClaim: {claimName: csiloop-results}}
        - {name: scenario, configMap: {name: csiloop-scenario}}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: csiloop-ue
spec:
  completionMode: Indexed
  completions: 2
  parallelism: 2
  backoffLimit: 4
  template:
    metadata:
      labels: {app.kubernetes.io/name: csiloop, app.kubernetes.io/component: ue}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: ue
          image: csiloop
          imagePullPolicy: IfNotPresent
          # Host i plays five UEs, from 5 i on.
          command:
            - sh
            - -c
            - |
              first=$((5 * JOB_COMPLETION_INDEX))
              exec csiloop ue --bs=csiloop-bs:47200 --ues=$first-$((first + 4)) --wait=5min --http=0.0.0.0:9100
          env:
            - name: CSILOOP_TOKEN
              valueFrom: {secretKeyRef: {name: csiloop, key: token}}
          ports:
            - {name: metrics, containerPort: 9100}
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
