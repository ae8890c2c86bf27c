/** IHE Basic Audit Log Patterns. */
export const BALP = 'https://profiles.ihe.net/ITI/BALP';
export const HL7 = 'http://terminology.hl7.org/CodeSystem';
export const DICOM = 'http://dicom.nema.org/resources/ontology/DCM';
