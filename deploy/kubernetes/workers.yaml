# kubectl create secret generic resolvent-worker --from-file=cluster/worker.conf --from-file=cluster/worker.pem
# A worker listens on nothing, so it has no probes: its leases expire if it hangs.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: resolvent-worker
spec:
  replicas: 4
  selector:
    matchLabels: {app.kubernetes.io/name: resolvent-worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: resolvent-worker}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, fsGroup: 65532, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: worker
          image: resolvent
          imagePullPolicy: IfNotPresent
          args: [worker, --config=/etc/resolvent/worker.conf, --threads=4, --memory=7G, --log-format=json]
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {memory: 8Gi}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: credentials, mountPath: /etc/resolvent, readOnly: true}
      volumes:
        - {name: credentials, secret: {secretName: resolvent-worker, defaultMode: 288}}
