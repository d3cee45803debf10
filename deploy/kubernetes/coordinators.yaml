# resolvent init cluster --hosts resolvent-0.resolvent,resolvent-1.resolvent,resolvent-2.resolvent
# kubectl create secret generic resolvent-coordinator --from-file=cluster/coordinator.conf --from-file=cluster/coordinator.pem
apiVersion: v1
kind: Service
metadata:
  name: resolvent
spec:
  clusterIP: None
  # No coordinator is ready until they have found each other.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: resolvent-coordinator}
  ports:
    - {name: nats, port: 4222}
    - {name: route, port: 6222}
    - {name: raft, port: 7222}
    - {name: https, port: 8080}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: resolvent
spec:
  serviceName: resolvent
  replicas: 3
  podManagementPolicy: Parallel
  minReadySeconds: 30
  selector:
    matchLabels: {app.kubernetes.io/name: resolvent-coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: resolvent-coordinator}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, fsGroup: 65532, seccompProfile: {type: RuntimeDefault}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: DoNotSchedule
          labelSelector:
            matchLabels: {app.kubernetes.io/name: resolvent-coordinator}
      containers:
        - name: coordinator
          image: resolvent
          imagePullPolicy: IfNotPresent
          args: [coordinator, --config=/etc/resolvent/coordinator.conf, --data=/data, "--advertise=$(POD).resolvent", --memory=15G, --log-format=json]
          env:
            - {name: POD, valueFrom: {fieldRef: {fieldPath: metadata.name}}}
          ports:
            - {name: nats, containerPort: 4222}
            - {name: route, containerPort: 6222}
            - {name: raft, containerPort: 7222}
            - {name: https, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 5
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: https, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 16Gi}
            limits: {memory: 16Gi}
          securityContext: {readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: credentials, mountPath: /etc/resolvent, readOnly: true}
      volumes:
        - {name: credentials, secret: {secretName: resolvent-coordinator, defaultMode: 288}}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 100Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: resolvent
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: resolvent-coordinator}
