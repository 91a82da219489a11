apiVersion: v2
name: notebook
version: 1.10.0
