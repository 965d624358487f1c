version: "2"
run:
  timeout: 5m
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, unconvert, wastedassign]
  exclusions:
    presets: [std-error-handling]
  settings:
    depguard:
      # Imports point one way: wasm, resample, the two models, what they share, the engine and the kernels.
      rules:
        resample:
          list-mode: lax
          files: ["${base-path}/resample/**"]
          deny: [{ pkg: gems/wasm, desc: the bridge is above resampling }]
        ggm:
          list-mode: lax
          files: ["${base-path}/ggm/**"]
          deny:
            - { pkg: gems/glm, desc: neither model imports the other }
            - &resample { pkg: gems/resample, desc: resampling is above the models }
            - &wasm { pkg: gems/wasm, desc: the bridge is above the models }
        glm:
          list-mode: lax
          files: ["${base-path}/glm/**"]
          deny: [{ pkg: gems/ggm, desc: neither model imports the other }, *resample, *wasm]
        shared:
          list-mode: lax
          files: ["${base-path}/internal/**"]
          deny:
            - { pkg: gems/ggm, desc: shared code knows no model }
            - { pkg: gems/glm, desc: shared code knows no model }
            - *resample
            - *wasm
        graph:
          list-mode: lax
          files: ["${base-path}/internal/graph/**"]
          allow: [gems/internal/linalg, gems/internal/order]
          deny: [{ pkg: gems/, desc: graphs know nothing of data or models }]
        base:
          list-mode: lax
          files: ["${base-path}/engine/*.go", "${base-path}/internal/linalg/*.go"]
          allow: [gems/engine, gems/internal/linalg]
          deny: [{ pkg: gems/, desc: the engine and the kernels are at the bottom }]
