"""MARCXML as a format: each authority record is a concept."""

import re

from vocab_tool.formats import interface, rdf, rdf_in
from vocab_tool.model.wording import listed
from vocab_tool.storage.history import History

_FIELD = re.compile(rb"<(?:[\w.-]+:)?(?:data|control)field\s[^<>]*\btag\s*=\s*[\"']\d{3}[\"']")
_RDF_ROOT = re.compile(rb"<(?:[\w.-]+:)?RDF[\s>]")


def sniff(incoming: interface.Incoming) -> bool:
    start = incoming.source.start()
    is_xml = re.match(rb"\s*<(\?xml|!|[\w.-]+(:[\w.-]+)?[\s>])", start)
    return bool(is_xml and _FIELD.search(start) and not _RDF_ROOT.search(start))


def read(incoming: interface.Incoming) -> interface.Opened:
    from vocab_tool.formats import marc_concepts, marc_records

    incoming.refuse_sheet_options("MARCXML")
    records = [r for each in incoming.sources for r in marc_records.read(each, incoming.remarks)]
    names = listed(source.name for source in incoming.sources)

    def propose(history: History, options: interface.ImportOptions) -> interface.Proposal:
        raw, remarks = marc_concepts.statements(names, records, history, options)
        return rdf.propose(names, rdf_in.Parsed(raw, remarks=remarks), history, options)

    return interface.Opened(propose)
