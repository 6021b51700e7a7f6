<?xml version="1.0" encoding="UTF-8"?>
<dccap:collections xmlns:dccap="urn:sheaf:dccap:1" xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xml:lang="en">
  <dccap:collection>
    <dc:identifier xsi:type="dccap:ISCI">[FI-H]007</dc:identifier>
    <dc:title>Harbour Board maps</dc:title>
    <dcterms:abstract>Charts of the harbour at Åbo</dcterms:abstract>
    <dc:subject xsi:type="dcterms:LCSH">Harbors</dc:subject>
  </dccap:collection>
  <dccap:collection>
    <dc:identifier>MS 12</dc:identifier>
    <dc:title>Lindström family papers</dc:title>
    <dcterms:abstract>Letters and diaries of three generations</dcterms:abstract>
  </dccap:collection>
</dccap:collections>
