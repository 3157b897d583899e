# docs/install.md has the commands, including the command that creates the Secret `dataswitch`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: dataswitch
resources:
  - nodes.yaml
  - services.yaml
configMapGenerator:
  # The ConfigMap's name changes with its content, so a changed file restarts the nodes one by one.
  - name: dataswitch
    files: [switch.conf]
