<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ead SYSTEM "ead.dtd" [
  <!ENTITY family "Lindstrom">
  <!ENTITY address SYSTEM "address.xml">
]>
<ead>
  <eadheader><eadid>ms12</eadid><filedesc><publicationstmt>&address;</publicationstmt></filedesc></eadheader>
  <archdesc level="fonds">
    <did><unitid>MS 12</unitid><unittitle>Lindström family papers</unittitle><origination>&family;</origination></did>
    <scopecontent><p>Letters and diaries of three generations</p></scopecontent>
    <dsc>
      <c01 level="series">
        <did><unitid>1</unitid><unittitle>Letters from the caf&eacute;</unittitle></did>
        <scopecontent><p>About forty letters</p></scopecontent>
        <c02 level="file"><did><unittitle>1921</unittitle></did></c02>
      </c01>
    </dsc>
  </archdesc>
</ead>
