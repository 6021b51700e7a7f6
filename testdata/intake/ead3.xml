<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="http://ead3.archivists.org/schema/">
  <control><recordid>MS 12</recordid></control>
  <archdesc level="collection">
    <did>
      <unittitle>Lindström family papers</unittitle>
      <abstract>Letters and diaries of three generations</abstract>
    </did>
  </archdesc>
</ead>
