# `make vsix` packs the VS Code extension. A .vsix is a zip file with two manifests beside the
# extension's folder, so no tool from npm is needed.

VSIX_TREE = $(BUILD)/vsix
VSIX_STAMP = sed 's/@VERSION@/$(VERSION)/'

.PHONY: vsix
vsix:
	@$(PACKAGES) install vsix
	rm -rf $(VSIX_TREE) $(BUILD)/kit77.vsix && mkdir -p $(VSIX_TREE)/extension
	cp $(addprefix dbg/vscode/,extension.js grammar.json language.json README.md) $(VSIX_TREE)/extension
	cp LICENSE $(VSIX_TREE)/extension/LICENSE.txt
	cp dbg/vscode/content-types.xml '$(VSIX_TREE)/[Content_Types].xml'
	$(VSIX_STAMP) dbg/vscode/package.json >$(VSIX_TREE)/extension/package.json
	$(VSIX_STAMP) dbg/vscode/extension.vsixmanifest >$(VSIX_TREE)/extension.vsixmanifest
	cd $(VSIX_TREE) && zip -qrXD ../kit77.vsix .
	@echo 'Made $(BUILD)/kit77.vsix'
