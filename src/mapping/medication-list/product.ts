import { at, codingsOf, extensionsOf, objectsOf, textOf } from '../../fhir/elements.js';
import type { Resource } from '../../fhir/json.js';
import type { Reader } from '../summary/reader.js';
import type { Coded, Medicine } from '../summary/summary-types.js';
import type { ListMedicine } from './summary-types.js';

/** Fills in what the list keeps in a MedicationKnowledge. Where `shared` has a value, that one stays unmapped. */
export function withProduct(shared: Medicine, read: Reader): ListMedicine {
  const { extensions, identifierSystems, codeSystems } = read.layout;
  const medication = read.target(read.request, 'medicationReference', 'Medication');
  const product = productOf(medication, read);
  const codings = codingsOf(product?.code).filter(({ system }) =>
    identifierSystems.vnr.includes(textOf(system) ?? ''),
  );
  const name =
    shared.name ??
    read.agreed(codings, (each) => read.text(each, 'display')) ??
    read.text(product?.code, 'text');
  read.repeats(product?.code, 'text', name);
  return {
    ...shared,
    name,
    form: shared.form ?? read.text(product?.doseForm, 'text'),
    vnr:
      shared.vnr ??
      read.agreed(codings, (each) => {
        read.text(each, 'system');
        return read.text(each, 'code');
      }),
    productType: shared.productType ?? productTypeOf(product, read),
    cnsClass:
      shared.cnsClass ?? read.codedExtension(product, extensions.cnsClass, codeSystems.cnsClass),
    narcotic: shared.narcotic ?? read.extension(product, extensions.narcotic, read.flag),
    activeIngredients: read
      .items(medication, 'ingredient')
      .filter(({ isActive }) => isActive === true)
      .flatMap((ingredient) => {
        const text = read.text(ingredient.itemCodeableConcept, 'text');
        if (text) read.flag(ingredient, 'isActive');
        return text ?? [];
      }),
    package: {
      size: read.extension(product?.amount, extensions.packageSize, read.text),
      factor: read.extension(product?.amount, extensions.packageFactor, read.number),
      amount: read.amount(product, 'amount'),
      type: read.text(at(product, 'packaging', 'type'), 'text'),
    },
    marketingAuthorizationHolder: read.extension(product, extensions.holder, read.text),
  };
}

function productOf(medication: Resource | undefined, read: Reader): Resource | undefined {
  const urls = read.layout.extensions.product;
  const [link, another] = extensionsOf(medication, urls);
  if (!link || another) return undefined;
  return (
    read.extensionValue(
      link,
      urls,
      (holder, name) => read.target(holder, name, 'MedicationKnowledge') ?? null,
    ) ?? undefined
  );
}

function productTypeOf(product: Resource | undefined, read: Reader): Coded | null {
  const { codeSystems, productTypeHeading } = read.layout;
  const ours = objectsOf(product?.medicineClassification).filter(({ classification }) =>
    codingsOf(classification).some(({ system }) => system === codeSystems.productType),
  );
  return read.agreed(ours, (each) => {
    // Dropped on purpose: the heading says only that this is the product's type.
    for (const coding of codingsOf(each.type))
      if (`${textOf(coding.system) ?? ''}|${textOf(coding.code) ?? ''}` === productTypeHeading)
        read.coding(coding);
    return read.concept(each, 'classification', codeSystems.productType);
  });
}
