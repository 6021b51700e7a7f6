<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
  <responseDate>2026-01-05T10:00:00Z</responseDate>
  <request verb="ListSets">https://library.example.org/oai</request>
  <ListSets>
    <set><setSpec>007</setSpec><setName>Harbour Board maps</setName></set>
    <set>
      <setSpec>ms12</setSpec>
      <setName>Lindström family papers</setName>
      <setDescription>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:description>Letters and diaries of three generations</dc:description>
        </oai_dc:dc>
      </setDescription>
    </set>
  </ListSets>
</OAI-PMH>
