<?xml version="1.0" encoding="utf-8"?>
<!-- An invented sensor for the demo. -->
<IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <DocumentInfo version="V1.0" releaseDate="2026-01-01" copyright="Nameplate"/>
  <ProfileBody>
    <DeviceIdentity vendorId="65520" deviceId="70010" vendorName="Nameplate Instruments">
      <VendorText textId="T_Maker"/>
      <DeviceName textId="T_Name"/>
      <DeviceFamily textId="T_Family"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="PS10" deviceSymbol="Nameplate-PS10-pic.png">
          <Name textId="T_Name"/>
          <Description textId="T_About"/>
        </DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="false" dataStorage="false"/>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_VendorName"/>
        <StdVariableRef id="V_ProductName"/>
        <StdVariableRef id="V_SerialNumber"/>
        <StdVariableRef id="V_ApplicationSpecificTag"/>
        <StdVariableRef id="V_DeviceStatus"/>
        <StdVariableRef id="V_DetailedDeviceStatus"/>
        <StdVariableRef id="V_ProcessDataInput"/>
        <StdVariableRef id="V_SystemCommand">
          <SingleValue value="160"><Name textId="T_Zero"/></SingleValue>
        </StdVariableRef>
        <Variable id="V_SwitchPoint" index="583" accessRights="rw" defaultValue="600">
          <Datatype xsi:type="IntegerT" bitLength="16"><ValueRange lowerValue="0" upperValue="1000"/></Datatype>
          <Name textId="T_Sp"/>
        </Variable>
        <Variable id="V_Damping" index="510" accessRights="rw" defaultValue="60">
          <Datatype xsi:type="UIntegerT" bitLength="16"><ValueRange lowerValue="0" upperValue="4000"/></Datatype>
          <Name textId="T_Damp"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Data">
          <ProcessDataIn id="PI_Data" bitLength="16">
            <Datatype xsi:type="RecordT" bitLength="16" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="2">
                <SimpleDatatype xsi:type="IntegerT" bitLength="14"><ValueRange lowerValue="0" upperValue="1000"/></SimpleDatatype>
                <Name textId="T_P"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT"/>
                <Name textId="T_Out"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Pd"/>
          </ProcessDataIn>
        </ProcessData>
      </ProcessDataCollection>
      <EventCollection>
        <Event code="6144" type="Warning"><Name textId="T_Clean"/></Event>
      </EventCollection>
      <UserInterface>
        <MenuCollection>
          <Menu id="M_Identification">
            <Name textId="T_Id"/>
            <VariableRef variableId="V_ProductName"/>
            <VariableRef variableId="V_SerialNumber"/>
            <VariableRef variableId="V_ApplicationSpecificTag"/>
          </Menu>
          <Menu id="M_Parameters">
            <Name textId="T_Par"/>
            <VariableRef variableId="V_SwitchPoint" gradient="0.01" offset="0" unitCode="1137"/>
            <VariableRef variableId="V_Damping" unitCode="1056"/>
          </Menu>
          <Menu id="M_Observation">
            <Name textId="T_Obs"/>
            <RecordItemRef variableId="V_ProcessDataInput" subindex="1" gradient="0.01" offset="0" unitCode="1137"/>
            <RecordItemRef variableId="V_ProcessDataInput" subindex="2"/>
          </Menu>
        </MenuCollection>
        <ObserverRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameters"/>
          <ObservationMenu menuId="M_Observation"/>
        </ObserverRoleMenuSet>
        <MaintenanceRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameters"/>
          <ObservationMenu menuId="M_Observation"/>
        </MaintenanceRoleMenuSet>
        <SpecialistRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameters"/>
          <ObservationMenu menuId="M_Observation"/>
        </SpecialistRoleMenuSet>
      </UserInterface>
    </DeviceFunction>
  </ProfileBody>
  <CommNetworkProfile xsi:type="IOLinkCommNetworkProfileT" iolinkRevision="V1.1"/>
  <ExternalTextCollection>
    <PrimaryLanguage xml:lang="en">
      <Text id="T_Maker" value="Nameplate Instruments"/>
      <Text id="T_Family" value="Pressure sensors"/>
      <Text id="T_Name" value="PS10"/>
      <Text id="T_About" value="Pressure sensor, 0 to 10 bar"/>
      <Text id="T_Sp" value="Switch point"/>
      <Text id="T_Damp" value="Damping"/>
      <Text id="T_Pd" value="Process data"/>
      <Text id="T_P" value="Pressure"/>
      <Text id="T_Out" value="Switching output"/>
      <Text id="T_Id" value="Identification"/>
      <Text id="T_Par" value="Parameters"/>
      <Text id="T_Obs" value="Observation"/>
      <Text id="T_Clean" value="Clean the diaphragm"/>
      <Text id="T_Zero" value="Teach zero"/>
    </PrimaryLanguage>
  </ExternalTextCollection>
</IODevice>
