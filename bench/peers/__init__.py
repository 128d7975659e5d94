"""The jobs as other tools do them. Nothing here imports baht."""
