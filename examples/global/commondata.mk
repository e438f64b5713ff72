# work/commondata: the folder that COMMONDATA names, or else that of the nnpdf-data package.
PACKAGE := nnpdf-data==4.1.5

# Only the package's files are needed. A Python that has no pip gets one in a virtual environment.
work/commondata.done: work/COMMONDATA.value
ifeq ($(COMMONDATA),)
	python=python3; python3 -m pip --version &>/dev/null || \
		{ python3 -m venv work/python && python=work/python/bin/python; }; \
	PIP_ROOT_USER_ACTION=ignore $$python -m pip install --quiet --disable-pip-version-check \
		--no-deps --no-compile --upgrade --target work/package $(PACKAGE)
	ln -sfn package/nnpdf_data/commondata work/commondata
else
	folder=$$(realpath -e -- "$$COMMONDATA") && ln -sfn "$$folder" work/commondata
endif
	@touch $@
