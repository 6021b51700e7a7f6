<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000npcaa2200000 u 4500</leader>
    <controlfield tag="001">007</controlfield>
    <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Harbour Board maps</subfield></datafield>
    <datafield tag="520" ind1=" " ind2=" "><subfield code="a">Charts of the harbour at Åbo</subfield></datafield>
  </record>
  <record>
    <leader>00000npcaa2200000 u 4500</leader>
    <controlfield tag="001">9912</controlfield>
    <datafield tag="099" ind1=" " ind2=" "><subfield code="a">MS 12</subfield></datafield>
    <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Lindström family papers</subfield></datafield>
    <datafield tag="520" ind1=" " ind2=" "><subfield code="a">Letters and diaries of three generations</subfield></datafield>
  </record>
</collection>
