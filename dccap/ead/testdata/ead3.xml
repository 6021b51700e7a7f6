<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="http://ead3.archivists.org/schema/">
  <control>
    <recordid instanceurl="https://example.org/ead/77">77</recordid>
    <languagedeclaration><language langcode="fin"/><script scriptcode="Latn"/></languagedeclaration>
  </control>
  <archdesc level="collection">
    <did>
      <unitid localtype="ISCI">[FI-H]Luotsit</unitid>
      <unittitle>Luotsien arkisto</unittitle>
      <unittitle lang="swe">Lotsarnas arkiv</unittitle>
      <abstract>Kirjeitä.</abstract>
      <unitdate>noin 1880–1931</unitdate>
      <unitdatestructured><dateset>
        <daterange><fromdate standarddate="1880">noin 1880</fromdate><todate>1931</todate></daterange>
        <datesingle>3.4.1950</datesingle>
        <daterange><fromdate>1990</fromdate></daterange>
      </dateset></unitdatestructured>
      <repository><corpname><part>Merimuseo</part><part>Arkisto</part></corpname></repository>
      <physdescset><physdescstructured><quantity>4</quantity><unittype>hyllymetriä</unittype></physdescstructured></physdescset>
      <langmaterial><languageset><language langcode="fkv"/><script scriptcode="Latn"/></languageset></langmaterial>
      <daoset><dao daotype="derived" href="https://example.org/kuvat"/></daoset>
    </did>
    <scopecontent><p>Not taken, as there is an abstract.</p></scopecontent>
    <controlaccess><subject source="yso"><part>luotsit</part><part>historia</part></subject></controlaccess>
  </archdesc>
</ead>
