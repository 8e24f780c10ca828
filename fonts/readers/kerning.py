"""Pair kerning from a font's GPOS or kern table, through fontTools."""

import io
from typing import Any

from fontTools.ttLib import TTFont

_PAIR_ADJUSTMENT, _EXTENSION = 2, 9
_FIRST_SCRIPTS = {"latn": 0, "DFLT": 1}


class Kerning:
    """Looks pairs up in the tables, which are parsed only as far as they are used."""

    def __init__(self, content: bytes, index: int, glyphs: int) -> None:
        self._font = TTFont(io.BytesIO(content), fontNumber=index, lazy=True)
        # Numbers serve as names, which saves reading the real ones from the outlines.
        self._names = [str(number) for number in range(glyphs)]
        self._font.setGlyphOrder(self._names)
        self._scripts = self._kerning_lookups() if "GPOS" in self._font else []
        self._coverage: dict[int, dict[str, int]] = {}

    def between(self, left: int, right: int) -> int:
        """The adjustment between two glyphs, in font units."""
        pair = self._names[left], self._names[right]
        if self._scripts:
            # Scripts can repeat each other's pairs, so the first that knows this one decides.
            totals = (sum(self._look_up(n, *pair) for n in script) for script in self._scripts)
            return next(filter(None, totals), 0)
        if "kern" not in self._font:
            return 0
        return sum(
            table.kernTable.get(pair, 0)
            for table in self._font["kern"].kernTables
            if table.format == 0 and _is_horizontal(table)
        )

    def _kerning_lookups(self) -> list[tuple[int, ...]]:
        """The numbers of the kerning lookups, script by script."""
        table = self._font["GPOS"].table
        if not (table.ScriptList and table.FeatureList):
            return []
        scripts = []
        records = table.ScriptList.ScriptRecord
        for record in sorted(records, key=lambda r: _FIRST_SCRIPTS.get(r.ScriptTag, 2)):
            if language := record.Script.DefaultLangSys:
                features = (table.FeatureList.FeatureRecord[n] for n in language.FeatureIndex)
                kerns = (feature.Feature for feature in features if feature.FeatureTag == "kern")
                scripts.append(tuple({n for kern in kerns for n in kern.LookupListIndex}))
        return [script for script in dict.fromkeys(scripts) if script]

    def _look_up(self, number: int, left: str, right: str) -> int:
        lookup = self._font["GPOS"].table.LookupList.Lookup[number]
        for table in lookup.SubTable:
            if lookup.LookupType == _EXTENSION:
                table = table.ExtSubTable
            if table.LookupType != _PAIR_ADJUSTMENT:
                break
            if (record := self._pair_record(table, left, right)) is not None:
                return int(getattr(getattr(record, "Value1", None), "XAdvance", 0))
        return 0

    def _pair_record(self, table: Any, left: str, right: str) -> Any:
        if id(table) not in self._coverage:
            self._coverage[id(table)] = {name: n for n, name in enumerate(table.Coverage.glyphs)}
        position = self._coverage[id(table)].get(left)
        if position is None:
            return None
        if table.Format == 1:
            records = table.PairSet[position].PairValueRecord
            return next((record for record in records if record.SecondGlyph == right), None)
        first = table.ClassDef1.classDefs.get(left, 0) if table.ClassDef1 else 0
        second = table.ClassDef2.classDefs.get(right, 0) if table.ClassDef2 else 0
        return table.Class1Record[first].Class2Record[second]


def _is_horizontal(table: Any) -> bool:
    """Whether it is plain kerning along the line. Apple's flags differ from Microsoft's."""
    return bool(table.coverage & 0xE0 == 0 if table.apple else table.coverage & 7 == 1)
