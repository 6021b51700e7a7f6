<?xml version="1.0" encoding="UTF-8"?>
<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:identifier>https://library.example.org/ms12</dc:identifier>
  <dc:identifier>MS 12</dc:identifier>
  <dc:title>Lindström family papers</dc:title>
  <dc:description>Letters and diaries of three generations</dc:description>
</oai_dc:dc>
