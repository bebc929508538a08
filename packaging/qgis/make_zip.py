"""Builds the plugin's zip, for QGIS's "Install from ZIP". Usage: make_zip.py [FOLDER], by default artifacts/archives."""

import sys
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def main(folder: str = str(ROOT / "artifacts" / "archives")) -> None:
    version = str(ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version"))
    Path(folder).mkdir(parents=True, exist_ok=True)
    with ZipFile(Path(folder) / f"siting-qgis-{version}.zip", "w", ZIP_DEFLATED) as archive:
        for file in [*sorted((HERE / "siting").glob("*.py")), ROOT / "LICENSE"]:
            archive.write(file, f"siting/{file.name}")
        archive.writestr("siting/metadata.txt", (HERE / "siting" / "metadata.txt").read_text().replace("VERSION", version))
        print(archive.filename)


if __name__ == "__main__":
    main(*sys.argv[1:])
