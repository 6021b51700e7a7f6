<?xml version="1.0" encoding="UTF-8"?>
<!-- Small substitutes for the schemas that dccap.xsd imports, so that it can be tested offline. -->
<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <system systemId="http://www.w3.org/2001/03/xml.xsd" uri="lang.xsd"/>
  <system systemId="http://dublincore.org/schemas/xmls/qdc/2008/02/11/dc.xsd" uri="elements.xsd"/>
  <system systemId="http://dublincore.org/schemas/xmls/qdc/2008/02/11/dcterms.xsd" uri="terms.xsd"/>
</catalog>
