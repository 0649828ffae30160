"""Writing a market in the form that the file's name asks for."""

from pathlib import Path

from matchproof.market.errors import InputError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.formats.markets import market_document, market_outline, require_writable_size
from matchproof.market.formats.saving import write_atomically
from matchproof.market.model import Market
from matchproof.market.progress import announce
from matchproof.reading.tables.whole_market import market_table_pieces
from matchproof.reading.text import WORKBOOK_SUFFIXES

_DELIMITERS = {".csv": ",", ".tsv": "\t"}
_READ_ONLY = (*WORKBOOK_SUFFIXES, ".soc", ".soi", ".toc", ".toi", ".tab")


def require_market_suffix(path: FilePath) -> None:
    if (suffix := Path(path).suffix.lower()) in _READ_ONLY:
        raise InputError(f"{path}: markets are not written as {suffix}; name the file .json, .csv or .tsv")


def write_market(market: Market, path: FilePath) -> None:
    require_market_suffix(path)
    with located(path):
        require_writable_size(market)
    announce(f"writing {path}")
    if delimiter := _DELIMITERS.get(Path(path).suffix.lower()):
        write_atomically(path, market_table_pieces(market_document(market), delimiter))
    else:
        write_atomically(path, json_pieces(market_outline(market)))
