# From this folder: conda env create --file environment.yml
# A test keeps these in step with pyproject.toml.
name: wgfsa
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - jupyterlab>=4.2
  - charset-normalizer>=3.5
  - filelock>=3.13
  - ipykernel>=6.29
  - ipywidgets>=8.1.3
  - jinja2>=3.1
  - joblib>=1.4
  - lazy-loader>=0.4
  - lxml>=5.0
  - matplotlib-base>=3.9
  - nbconvert-core>=7.16
  - nbformat>=5.10
  - numpy>=2.0
  - packaging>=24.0
  - pandas>=2.2
  - pandoc>=3.9
  - papermill>=2.6
  - pillow>=10.1
  - platformdirs>=4.2
  - psutil>=5.9
  - pyarrow>=16
  - pydantic>=2.10
  - pyogrio>=0.9
  - pyproj>=3.6
  - python-docx>=1.1
  - rich>=13.7
  - ruamel.yaml>=0.18
  - scipy>=1.15
  - shapely>=2.1
  - typer>=0.15.4
  - xlsxwriter>=3.2
  - pip:
      - basemap-data>=2.0
      - blackjax>=1.7; sys_platform != 'darwin' or platform_machine != 'x86_64'
      - jax>=0.10; sys_platform != 'darwin' or platform_machine != 'x86_64'
      - pypandoc-binary>=1.17
      - python-calamine>=0.4
      - typst>=0.15
      - --editable .
