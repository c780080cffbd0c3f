<?xml version="1.0" encoding="UTF-8"?>
<!-- `aigu setup libreoffice` fills in the version. -->
<description xmlns="http://openoffice.org/extensions/description/2006"
    xmlns:lo="http://libreoffice.org/extensions/description/2011"
    xmlns:d="http://openoffice.org/extensions/description/2006">
  <identifier value="org.aigu.writer"/>
  <version value="@VERSION@"/>
  <display-name>
    <name lang="en">Aigu: French accents as you type</name>
    <name lang="fr">Aigu : les accents au fil de la frappe</name>
  </display-name>
  <dependencies>
    <lo:LibreOffice-minimal-version value="7.1" d:name="LibreOffice 7.1"/>
  </dependencies>
</description>
