<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader>
    <eadid url="https://example.org/guides/ms12">ms12.xml</eadid>
    <filedesc><titlestmt><titleproper>Guide to the Harbour papers</titleproper></titlestmt></filedesc>
    <profiledesc><langusage>Written in <language langcode="eng">English</language>.</langusage></profiledesc>
  </eadheader>
  <archdesc level="fonds" audience="internal">
    <did>
      <unitid type="former call number">Box 7</unitid>
      <unitid label="domain">17</unitid>
      <unitid type="call number">MS 12</unitid>
      <unittitle>Ada <emph render="italic">Harbour</emph>
        papers, <unitdate normal="1880-00-00/1931-00-00">about 1880 to 1931</unitdate></unittitle>
      <unittitle type="alternative">Pilots' archive</unittitle>
      <unitdate type="bulk" normal="1900/1910">1900-1910</unitdate>
      <unitdate datechar="accumulation" normal="19000101/9999">from 1900</unitdate>
      <physloc audience="internal">Vault 3</physloc>
      <physloc>Off site</physloc>
      <repository><corpname>Sea Museum</corpname><address><addressline>1 Quay</addressline></address></repository>
      <origination label="Creator"><persname><emph altrender="surname">Harbour</emph><emph altrender="forename">Ada</emph></persname></origination>
      <origination label="source"><persname>Dealer, A.</persname></origination>
      <physdesc><extent unit="metres">4</extent> <extent>(9 boxes)</extent> <physfacet>glass negatives</physfacet></physdesc>
      <langmaterial>Mostly <language langcode="swe"/> and <language>Finnish</language>.</langmaterial>
      <daogrp>
        <daoloc xlink:role="thumbnail" xlink:href="https://example.org/small.jpg"/>
        <daoloc xlink:href="https://example.org/scans"/>
      </daogrp>
    </did>
    <descgrp>
      <head>About</head>
      <scopecontent>
        <head>Scope</head>
        <p>Letters about
          <title>pilotage</title>.</p>
        <p audience="internal">Ask the curator.</p>
        <list><item>Charts</item><item>Logs</item></list>
        <arrangement><p>By date.</p></arrangement>
      </scopecontent>
      <custodhist><p>Kept by the family.</p></custodhist>
      <accessrestrict><head>Access</head><p>Open.</p></accessrestrict>
      <acqinfo audience="internal"><p>Bought for a secret sum.</p></acqinfo>
      <accruals><p>Annual.</p></accruals>
    </descgrp>
    <relatedmaterial><archref>Pilot Office records</archref><archref>[FI-H]Charts</archref></relatedmaterial>
    <bibliography><p>See <extref xlink:href="https://example.org/book">the book</extref>.</p></bibliography>
    <controlaccess>
      <controlaccess><head>Topics</head><subject source="lcsh">Pilots and pilotage.</subject></controlaccess>
      <persname role="Bestandsbildner" normal="Reed, B."/>
      <geogname>Åland</geogname>
      <genreform source="aat">Logbooks.</genreform>
    </controlaccess>
    <dsc type="analyticover">
      <c01 level="series"><did><unitid>1</unitid><unittitle>Letters</unittitle></did>
        <scopecontent><p>To pilots.</p></scopecontent>
        <c02 level="subseries" id="sent"><did><unittitle>Sent</unittitle></did>
          <c03 level="file"><did><unittitle>1880</unittitle></did></c03>
        </c02>
      </c01>
      <c01 level="series"><did><unitid>1</unitid><unittitle>Logs</unittitle></did></c01>
      <c01 level="series" audience="internal"><did><unittitle>Closed files</unittitle></did></c01>
      <c01 level="class"><c02 level="otherlevel" otherlevel="sub-fonds"><did><unitid>MS 12.3</unitid><unittitle>Firm</unittitle></did></c02></c01>
    </dsc>
    <dsc type="in-depth">
      <c01 level="series"><did><unitid>1</unitid><unittitle>Letters</unittitle></did></c01>
    </dsc>
  </archdesc>
</ead>
