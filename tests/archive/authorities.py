"""Small authority records, written into the current folder."""

from pathlib import Path

COSTA = "http://it.wikipedia.org/wiki/Andrea_Costa"
# The role and the event of the PRoles paper.
ANARCHIST = (
    *("agents", "add-role", "Andrea Costa", "anarchist", "--from", "1867", "--until", "1874"),
    *("--context", "Italy", "--source", COSTA, "--by", "Marilena Daquino"),
)


def eac(
    name="Doe, Jane",
    *,
    id="P1",
    kind="person",
    agency="Town Archive",
    identity="",
    description="",
    relations="",
    file=None,
):
    file = file or f"{id}.xml"
    Path(file).write_text(
        f"""<?xml version="1.0" encoding="UTF-8"?>
<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
  <control>
    <recordId>{id}</recordId>
    <maintenanceAgency><agencyName>{agency}</agencyName></maintenanceAgency>
  </control>
  <cpfDescription>
    <identity>
      <entityType>{kind}</entityType>{identity}
      <nameEntry><part>{name}</part></nameEntry>
    </identity>
    <description>{description}</description>
    <relations>{relations}</relations>
  </cpfDescription>
</eac-cpf>
""",
        encoding="utf-8",
    )
    return file


def dates(first, last):
    return (
        f'<dateRange><fromDate standardDate="{first}"/><toDate standardDate="{last}"/></dateRange>'
    )
